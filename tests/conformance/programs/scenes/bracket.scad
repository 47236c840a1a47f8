// A flanged bearing. Its preview takes OpenCSG's passes for the holes, and a shader for the edges.
$fn = 24;
difference() {
  union() {
    cylinder(r = 30, h = 6);
    cylinder(r1 = 17, r2 = 13, h = 28);
  }
  translate([0, 0, -1]) cylinder(r = 9, h = 30);
  for (angle = [0 : 60 : 300]) rotate(angle) translate([23, 0, -1]) cylinder(r = 3, h = 8);
}
color("steelblue") translate([0, 0, 40]) intersection() {
  sphere(11);
  cube(17, center = true);
}
