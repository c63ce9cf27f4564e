g3 1 1 0	# maximise 10 + 3a + 2b - b^2/2, with 1 + a + b <= 4, a - b >= -7, 0 <= a <= 2
 2 2 1 0 0	# columns, rows, objectives, ranges, equations
 0 1	# nonlinear rows, objectives
 0 0	# network rows
 0 1 0	# nonlinear columns
 0 0 0 1	# network columns, functions, arithmetic, flags
 0 0 0 0 0	# integer columns
 4 2	# coefficients in rows, in objectives
 0 0	# lengths of names
 0 0 0 0 0	# common expressions
C0
n1
C1
n0
O0 1
o0
o2
n-0.5
o5
v0
n2
n10
r
1 4
2 -7
b
3
0 0 2
k1
2
J0 2
0 1
1 1
J1 2
0 -1
1 1
G0 2
0 2
1 3
