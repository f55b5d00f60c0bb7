"""What shows the mathematics, and marks a learner's work on it."""
