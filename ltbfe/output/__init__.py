"""Private. Tables, pictures, reports and exports. The only importer of pyvista and matplotlib.

Nothing is imported here, so that writing JSON does not load a graphics library. Other packages import
the modules that have no leading underscore.
"""
