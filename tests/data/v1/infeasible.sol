cqp-solution	1
name	OVERBOOKED
status	infeasible
method	pc
iterations	3
solve_seconds	0.000118
column	N_COAST	0	0
column	N_HILLS	0	0
column	N_PLAINS	0	1.528189603888494
column	S_PLAINS	0	0
row	NORTH	0	-1.528189603888494
row	SOUTH	0	0
row	COAST	0	1.528189603888494
row	HILLS	0	1.528189603888494
row	PLAINS	0	0
