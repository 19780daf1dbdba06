g3 1 1 0	# Hock and Schittkowski's problem 71, with a defined variable, suffixes and starts for the duals
 4 2 1 0 1	# vars, constraints, objectives, ranges, eqns
 2 1
 0 0
 4 4 4
 0 0 0 1
 0 0 0 0 0	# discrete variables
 8 4	# nonzeros
 0 0
 1 0 0 0 0
S0 2 priority
0 7
3 2
S5 1 scaling_factor
1 0.25
b
0 1 5
0 1 5
0 1 5
0 1 5
x4
0 1
1 5
2 5
3 1
r
2 25
4 40
d1
0 0.5
V4 0 0
o2
v0
v3
C0
o2
o2
v4
v1
v2
C1
o54
4
o5
v0
n2
o5
v1
n2
o5
v2
n2
o5
v3
n2
O0 0
o2
v4
o54
3
v0
v1
v2
k3
2
4
6
J0 4
0 0
1 0
2 0
3 0
J1 4
0 0
1 0
2 0
3 0
G0 4
0 0
1 0
2 1
3 0
