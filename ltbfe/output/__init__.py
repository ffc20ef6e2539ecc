"""Private. Tables, pictures, reports and exports. The only importer of pyvista and matplotlib.

Nothing is imported here, so that writing JSON does not load a graphics library.
"""
