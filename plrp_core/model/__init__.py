"""The problem and its plans, in the planner's own words."""
