! Doubt about the source (missing-option-line): there is no option line, so '# GHz S MA R 50' is assumed
[Version] 2.0
# GHz S MA R 50
[Number of Ports] 1
[Number of Frequencies] 2
[Network Data]
1 0.5 0
2 0.25 90
[End]
