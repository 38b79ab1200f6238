"""One joint, or an array of loaded ones: its check, its figures and its moment-rotation curves."""
