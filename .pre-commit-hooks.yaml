# The patterns leave out .s1, .s2, .s19, .s28 and .s37, which are more often firmware (S-records).
- id: touchstone-check
  name: check Touchstone files
  description: Report problems in Touchstone files, and fail on any error.
  entry: touchstone check
  language: python
  files: '(?i)\.(ts|tou|[syzhg]([0-9]+|n)p|s(?!19|28|37)[1-9][0-9])(\.gz|\.bz2|\.xz)?$'
  require_serial: true

- id: touchstone-fix
  name: mend Touchstone files
  description: Make the least change that lets each Touchstone file conform.
  entry: touchstone fix --overwrite
  language: python
  files: '(?i)\.(ts|tou|[syzhg]([0-9]+|n)p|s(?!19|28|37)[1-9][0-9])(\.gz|\.bz2|\.xz)?$'
  require_serial: true
