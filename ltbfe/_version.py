"""Version numbers of the package and of what it stores."""

VERSION = "0.2.0"
JOB_FORMAT = 1
RESULT_FORMAT = 1
SWEEP_FORMAT = 2

# Part of every sweep case's hash. Raise it with any change that moves a result, so that a resumed
# sweep never mixes old figures with new ones.
NUMERICS = 2
