[Version] 2.0
# GHz H RI R 1
[Number of Ports] 1
[Number of Frequencies] 2
[Network Data]
1 1.01 1
2 1.01 2
[End]
