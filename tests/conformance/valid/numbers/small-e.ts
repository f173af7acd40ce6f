[Version] 2.0
# GHz S RI R 50
[Number of Ports] 1
[Number of Frequencies] 2
[Network Data]
1e0 5e-1 -2.5e-1
0.2e+1 7.5e-1 1.25e-1
[End]
