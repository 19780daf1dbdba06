g3 1 1 0	# minimize the sum of (x - 3)^2, with one kind of side on each x
 9 7 1 3 1	# vars, constraints, objectives, ranges, eqns
 0 1
 0 0
 0 9 0
 0 0 0 1
 0 0 0 0 0	# discrete variables
 7 9	# nonzeros
 0 0
 0 0 0 0 0
C0
n0
C1
n0
C2
n0
C3
n0
C4
n0
C5
n0
C6
n0
O0 0
o54
9
o5
o0
v0
n-3
n2
o5
o0
v1
n-3
n2
o5
o0
v2
n-3
n2
o5
o0
v3
n-3
n2
o5
o0
v4
n-3
n2
o5
o0
v5
n-3
n2
o5
o0
v6
n-3
n2
o5
o0
v7
n-3
n2
o5
o0
v8
n-3
n2
r
1 2
2 5
4 0
0 7 8
0 -5 -2
0 0 9
3
b
3
3
3
3
3
3
2 3.5
1 1.5
4 10
k8
1
2
3
4
5
7
7
7
J0 1
0 1
J1 1
1 1
J2 1
2 1
J3 1
3 1
J4 1
4 1
J5 1
5 1
J6 1
5 1
G0 9
0 0
1 0
2 0
3 0
4 0
5 0
6 0
7 0
8 0
