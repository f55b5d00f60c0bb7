"""The widgets: both steppers, "Your turn" and the playground."""
