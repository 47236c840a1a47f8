# Draws lit shapes with shadows under a sky, with either of Godot 3's drivers, and saves picture.png.
extends SceneTree

var frames = 0

func add_shape(mesh, place, color, metallic):
	var instance = MeshInstance.new()
	instance.mesh = mesh
	instance.translation = place
	instance.material_override = SpatialMaterial.new()
	instance.material_override.albedo_color = color
	instance.material_override.metallic = metallic
	instance.material_override.roughness = 0.35
	root.add_child(instance)

func _initialize():
	var ground = PlaneMesh.new()
	ground.size = Vector2(14, 14)
	add_shape(ground, Vector3(0, -1, 0), Color(0.4, 0.5, 0.35), 0)
	add_shape(SphereMesh.new(), Vector3(0, 0, 0), Color(1, 0.75, 0.3), 1)
	add_shape(CubeMesh.new(), Vector3(-2.6, 0, -1), Color(0.8, 0.15, 0.1), 0)
	add_shape(CylinderMesh.new(), Vector3(2.5, 0, -0.5), Color(0.15, 0.3, 0.9), 0)
	var sun = DirectionalLight.new()
	sun.rotation_degrees = Vector3(-50, 40, 0)
	sun.shadow_enabled = true
	root.add_child(sun)
	var camera = Camera.new()
	camera.translation = Vector3(0, 2, 5)
	camera.rotation_degrees = Vector3(-20, 0, 0)
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_SKY
	camera.environment.background_sky = ProceduralSky.new()
	camera.environment.background_sky.texture_size = ProceduralSky.TEXTURE_SIZE_256
	camera.environment.background_sky.radiance_size = Sky.RADIANCE_SIZE_32
	root.add_child(camera)
	var label = Label.new()
	label.text = "Godot"
	root.add_child(label)

func _idle(_delta):
	frames += 1
	if frames < 12:
		return
	var image = root.get_texture().get_data()
	image.flip_y()
	image.save_png(OS.get_environment("HOME") + "/picture.png")
	quit()
