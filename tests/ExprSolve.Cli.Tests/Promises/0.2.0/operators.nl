g3 1 1 0	# Operators, a piecewise-linear term, a logical constraint and an objective to maximize
 2 7 1 0 7 1
 7 1
 0 0
 2 2 2
 0 0 0 1
 0 0 0 0 0
 0 0
 0 0
 0 0 0 0 0
C0
o0
o79
v0
o80
o16
v1
n1.5
C1
o58
o2
n-7
v0
n0
C2
o64
3
n-3
n-1
n1
n1
n4
v0
C3
o0
o59
2
o29
v0
n1
o29
v1
n0.4
o60
3
n1.8125
v0
v1
C4
o0
o35
o70
3
o29
v0
n1
o29
v1
n0.4
o29
v1
n0.4
n1
n0
o35
o71
3
o29
v0
n1
o29
v0
n1
o29
v1
n0.4
n2
n0
C5
o0
o35
o72
o29
v1
n0.4
o29
v0
n1
n1
n1
n0
o35
o73
o29
v0
n1
o29
v1
n0.4
n2
n0
C6
o54
3
o35
o62
n2
o59
2
o29
v0
n1
o29
v1
n0.4
n1
n0
o35
o63
n1
o59
2
o29
v0
n1
o29
v1
n0.4
n2
n0
o35
o66
n1
o59
2
o29
v0
n1
o29
v1
n0.4
n4
n0
L0
o21
o23
v0
n5
o28
v1
n-5
O0 1
o2
v0
v1
r
4 0
4 0
4 0
4 0
4 0
4 0
4 0
b
0 0 3
3
x1
0 7
k1
0
