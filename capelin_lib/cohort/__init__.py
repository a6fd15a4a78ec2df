"""The backward cohort recursion, and one small model of a year for each method."""
