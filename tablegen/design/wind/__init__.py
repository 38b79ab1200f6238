"""Unbraced frames by the wind-moment method (the UTM report, chapter 4), to BS 5950-1:2000."""
