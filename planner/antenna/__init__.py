"""The antenna: the equations of Rao (1999) and physical optics. Knows no map."""
