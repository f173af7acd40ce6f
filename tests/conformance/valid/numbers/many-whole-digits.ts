[Version] 2.0
# GHz S RI R 50
[Number of Ports] 1
[Number of Frequencies] 2
[Network Data]
1 0.5 -0.25
2 0.75 1250000000000000000000000000000000000000000e-43
[End]
