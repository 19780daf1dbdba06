g3 1 1 0	# x + y <= 3, y <= 0.5 and z >= 5. Minimize (x - 3)^2 + (y - 3)^2 + (z - 3)^2, or maximize x - z, or maximize z
 3 1 3 0 0
 0 1
 0 0
 0 3 0
 0 0 0 1
 0 0 0 0 0
 2 6
 0 0
 0 0 0 0 0
C0
n0
O0 0
o54
3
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
O1 1
n0
O2 1
n0
r
1 3
b
0 -9 9
0 0 0.5
2 5
k2
1
2
J0 2
0 1
1 1
G0 3
0 0
1 0
2 0
G1 2
0 1
2 -1
G2 1
2 1
