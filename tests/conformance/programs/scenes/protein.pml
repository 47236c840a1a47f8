# A cartoon, a translucent surface, and spheres and sticks, which PyMOL's shaders cast rays at.
load /usr/share/pymol/data/demo/il2.pdb, protein
remove hydrogens
hide everything
show cartoon
spectrum count
show spheres, resi 4-20
show sticks, resi 50-75
show surface, resi 110-133
set transparency, 0.4
orient
zoom protein, -3
draw 640, 480, antialias=0
png picture.png
print("use_shaders is " + cmd.get("use_shaders"))
quit
