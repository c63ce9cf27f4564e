cqp-solution	1
name	SADDLE
status	local_optimal
objective	-1.9999999968968118
method	trust-region
iterations	13
solve_seconds	0.000383
column	X	-0.9999999992242029	1.9999999984484051
column	Y	0.9999999992242029	-1.9999999984484051
