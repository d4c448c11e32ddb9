"""What `milp` and `exact` have in common: integer programs, HiGHS, and the state of a proof."""
