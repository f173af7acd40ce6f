[Version] 2.0
# Hz RI
[Number of Ports] 1
[Number of Frequencies] 2
[Network Data]
0 3 -4
100000000000 0 -0
[End]
