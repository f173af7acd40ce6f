[Version] 2.0
# GHz S RI R 50
[Number of Ports] 1
[Number of Frequencies] 2
[Network Data]
1.0E+000 5.0E-001 -25E-02
20E-1 .075E1 1.25E-001
[End]
