g3 1 1 0	# minimize <<-1, 2; -3, 1, 4>> x + (y - 9)^2, with (if y > 0 then y^2 else -y) + max(x, -5, -y) <= 28
 2 1 1 0 0	# vars, constraints, objectives, ranges, eqns
 1 1
 0 0
 2 2 2
 0 0 0 1
 0 0 0 0 0	# discrete variables
 2 2	# nonzeros
 0 0
 0 0 0 0 0
b
3
3
x2
0 -2
1 4
r
1 28
C0
o0
o35
o29
v1
n0
o5
v1
n2
o16
v1
o12
3
v0
n-5
o16
v1
O0 0
o0
o64
3
n-3
n-1
n1
n2
n4
v0
o5
o0
v1
n-9
n2
k1
1
J0 2
0 0
1 0
G0 2
0 0
1 0
