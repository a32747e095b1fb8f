g3 1 1 0	# problem pottery
 5 5 2 1 1 0	# variables, constraints, objectives, ranges, equations, logical constraints
 2 1	# constraints and objectives with an expression
 0 0
 3 1 1
 0 1 0 1
 0 0 0 0 0
 7 3	# terms in J, and in G
 0 0
 1 1 0 0 0
F0 1 -1 unused
S0 2 sstatus
0 1
2 3
S5 1 weight
1 0.25
b
2 0	# jug
0 0 10	# bowl
3	# stock
4 2	# oven
1 5	# waste
V6 2 0	# made = jug + bowl + 1
0 1
1 1
n1
V5 1 0	# work = 2 made - (bowl + 6) / 2 + sqrt(4)
6 2
o54
2
o16
o3
o0
v1
s6
l2
o39
n4
C0	# work <= 19
v5
C1	# 1 <= jug * (2^3 - 7) - bowl^1 <= 2
o1
o2
v0
o1
o5
n2
n3
n7
o5
v1
n1
C2	# stock - jug + 3 = 0
n3
C3	# waste - oven >= -6
n0
C4	# jug + 0 bowl + waste is free
n0
O0 1	# maximise 3 made + 7 - waste + 0.5 oven
o0
o2
n3
v6
n7
O1 0	# minimise stock
n0
d1
0 1.5
x2
0 1
4 -2.5
r
1 19
0 1 2
4 0
2 -6
3
k4
2
3
4
5
J2 2
0 -1
2 1
J3 2
3 -1
4 1
J4 3
0 1
1 0
4 1
G0 2
3 0.5
4 -1
G1 1
2 1
