"""The composition hierarchy of Casteigts, Klasing, Neggaz and Peters, and the walks over it."""
