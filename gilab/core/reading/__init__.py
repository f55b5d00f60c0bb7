"""From what the user gave (text, a file, lists, an array, a SymPy matrix) to matrices in one arithmetic."""
