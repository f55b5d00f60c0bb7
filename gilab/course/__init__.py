"""The course's content, by lesson."""
