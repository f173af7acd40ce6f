[version] 2.0
# ghz s ri r 50
[number of ports] 2
[two-port data order] 21_12
[number of frequencies] 2
[network data]
1 0.11 -0.1 2.1 0.2 0.012 0.3 0.22 -0.4
2 0.13 -0.5 1.9 0.6 0.014 0.7 0.24 -0.8
[end]
