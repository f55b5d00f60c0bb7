"""What moves in the browser: both steppers, the widget that carries them, and the playground."""
