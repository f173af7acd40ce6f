[Version] 2.0
# MA
[Number of Ports] 1
[Number of Frequencies] 2
[Network Data]
1 2 630
2 1 -540
[End]
