g5 1 3 0 4 20160101 1.5e-05	# maximize 3x + 5y, or else minimize x - y, with x <= 4, 2y <= 12, 3x + 2y <= 18 and x, y >= 0
 2 3 2 0 0	# vars, constraints, objectives, ranges, eqns
 0 0
 0 0
 0 0 0
 0 0 0 1
 0 0 0 0 0	# discrete variables
 4 4	# nonzeros
 0 0
 0 0 0 0 0
b
2 0
2 0
r
1 4
1 12
1 18
C0
n0
C1
n0
C2
n0
O0 1
n0
O1 0
n0
k1
2
J0 1
0 1
J1 1
1 2
J2 2
0 3
1 2
G0 2
0 3
1 5
G1 2
0 1
1 -1
