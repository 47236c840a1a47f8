#include "render-core/glsl/assembly/bindings.h"

#include "render-core/glsl/assembly/assemble.h"

namespace telegl::glsl::assembly {

struct BindingReader::Row {
  // Words as a program writes them. "[]" stands for an index, "[?]" for one that may be left out, and
  // ".face?" for ".front", ".back" or nothing.
  std::string_view path;
  std::string_view glsl;  // {0} is the index, and {1} "Front" or "Back".
  Languages languages = both;
  int indices = 0;
  int alias = 0;
  std::string_view component;
};

struct BindingReader::Match {
  Row row;
  int index = 0;
  std::string glsl;
};

// Takes the first row that fits, so a path comes before those that are its beginnings.
BindingReader::Match BindingReader::match(std::initializer_list<Row> rows, std::string_view what) {
  for (const Row& row : rows) {
    Tokens tokens = tokens_;
    int index = 0;
    bool is_back = false, fits = row.languages & languages_;
    for (std::string_view rest = row.path; fits && !rest.empty();) {
      const std::string_view step = rest.substr(0, rest.find_first_of(".[", 1));
      rest.remove_prefix(step.size());
      if (step == ".face?") {
        is_back = !tokens.accept_member("front") && tokens.accept_member("back");
      } else if (step[0] == '[') {
        if (step == "[]" || tokens.peek().text == "[") index = tokens.take_index(row.indices);
      } else {
        fits = step[0] == '.' ? tokens.accept_member(step.substr(1)) : tokens.accept(step);
      }
    }
    if (!fits) continue;
    tokens_ = tokens;
    return {row, index, fmt::format(fmt::runtime(row.glsl), index, is_back ? "Back" : "Front")};
  }
  tokens_.peek().fail("a {} program has no such {}", name_of(stage_), what);
}

// The aliases are table X.2.1's.
AttributeBinding BindingReader::read_attribute() {
  const int units = resources_.texture_units;
  const auto [row, index, glsl] =
      match({{"vertex.attrib[]", "generic{0}", vertex_only, resources_.vertex_attributes},
             {"vertex.position", "gl_Vertex", vertex_only},
             {"vertex.normal", "vec4(gl_Normal, 1)", vertex_only, 0, 2},
             {"vertex.color.secondary", "gl_SecondaryColor", vertex_only, 0, 4},
             {"vertex.color.primary", "gl_Color", vertex_only, 0, 3},
             {"vertex.color", "gl_Color", vertex_only, 0, 3},
             {"vertex.fogcoord", "vec4(gl_FogCoord, 0, 0, 1)", vertex_only, 0, 5},
             {"vertex.texcoord[?]", "gl_MultiTexCoord{0}", vertex_only, units, 8},
             {"fragment.position", "gl_FragCoord", fragment_only},
             {"fragment.color.secondary", "gl_SecondaryColor", fragment_only, 0, 4},
             {"fragment.color.primary", "gl_Color", fragment_only, 0, 3},
             {"fragment.color", "gl_Color", fragment_only, 0, 3},
             {"fragment.fogcoord", "vec4(gl_FogFragCoord, 0, 0, 1)", fragment_only, 0, 5},
             {"fragment.texcoord[?]", "gl_TexCoord[{0}]", fragment_only, units, 8}},
            "attribute");
  return {glsl, row.alias + index, row.path == "vertex.attrib[]"};
}

ResultBinding BindingReader::read_result() {
  const auto [row, index, glsl] = match(
      {{"result.position", "gl_Position", vertex_only},
       {"result.color.face?.secondary", "gl_{1}SecondaryColor", vertex_only},
       {"result.color.face?.primary", "gl_{1}Color", vertex_only},
       {"result.color.face?", "gl_{1}Color", vertex_only},
       {.path = "result.fogcoord", .glsl = "gl_FogFragCoord", .languages = vertex_only, .component = "x"},
       {.path = "result.pointsize", .glsl = "gl_PointSize", .languages = vertex_only, .component = "x"},
       {"result.texcoord[?]", "gl_TexCoord[{0}]", vertex_only, resources_.texture_units},
       {"result.color[?]", "gl_FragData[{0}]", with_draw_buffers, resources_.draw_buffers},
       {"result.color", "gl_FragColor", fragment_only},
       {.path = "result.depth", .glsl = "gl_FragDepth", .languages = fragment_only, .component = "z"}},
      "result");
  return {glsl, row.component};
}

bool BindingReader::at_parameter() const {
  const std::string_view text = tokens_.peek().text;
  return text == "state" || text == "program" || text == "{" || tokens_.at_number();
}

std::vector<Parameter> BindingReader::read_parameters(bool for_array) {
  if (tokens_.accept("program")) return read_program_parameters(for_array);
  if (!tokens_.accept("state")) return {read_constant()};
  if (tokens_.accept_member("matrix")) return read_matrix_rows(for_array);
  return {read_state()};
}

Parameter BindingReader::read_constant() {
  const auto number = [&] { return tokens_.take_sign() ? -tokens_.take_number() : tokens_.take_number(); };
  std::array<float, 4> value{0, 0, 0, 1};
  if (tokens_.accept("{")) {
    size_t count = 0;
    do {
      value[count++] = number();
    } while (count < value.size() && tokens_.accept(","));
    tokens_.expect("}");
  } else {
    value.fill(number());
  }
  return {Parameter::constant,
          fmt::format("vec4({:.8e}, {:.8e}, {:.8e}, {:.8e})", value[0], value[1], value[2], value[3])};
}

Parameter BindingReader::read_state() {
  const int lights = resources_.lights, units = resources_.texture_units;
  const Match found = match(
      {{".material.face?.ambient", "gl_{1}Material.ambient"},
       {".material.face?.diffuse", "gl_{1}Material.diffuse"},
       {".material.face?.specular", "gl_{1}Material.specular"},
       {".material.face?.emission", "gl_{1}Material.emission"},
       {".material.face?.shininess", "vec4(gl_{1}Material.shininess, 0, 0, 1)"},
       {".light[].ambient", "gl_LightSource[{0}].ambient", both, lights},
       {".light[].diffuse", "gl_LightSource[{0}].diffuse", both, lights},
       {".light[].specular", "gl_LightSource[{0}].specular", both, lights},
       {".light[].position", "gl_LightSource[{0}].position", both, lights},
       {".light[].half", "gl_LightSource[{0}].halfVector", both, lights},
       {".light[].spot.direction",
        "vec4(gl_LightSource[{0}].spotDirection, gl_LightSource[{0}].spotCosCutoff)", both, lights},
       {".light[].attenuation",
        "vec4(gl_LightSource[{0}].constantAttenuation, gl_LightSource[{0}].linearAttenuation, "
        "gl_LightSource[{0}].quadraticAttenuation, gl_LightSource[{0}].spotExponent)",
        both, lights},
       {".lightmodel.ambient", "gl_LightModel.ambient"},
       {".lightmodel.face?.scenecolor", "gl_{1}LightModelProduct.sceneColor"},
       {".lightprod[].face?.ambient", "gl_{1}LightProduct[{0}].ambient", both, lights},
       {".lightprod[].face?.diffuse", "gl_{1}LightProduct[{0}].diffuse", both, lights},
       {".lightprod[].face?.specular", "gl_{1}LightProduct[{0}].specular", both, lights},
       {".fog.color", "gl_Fog.color"},
       {".fog.params", "vec4(gl_Fog.density, gl_Fog.start, gl_Fog.end, gl_Fog.scale)"},
       {".texgen[?].eye.s", "gl_EyePlaneS[{0}]", vertex_only, units},
       {".texgen[?].eye.t", "gl_EyePlaneT[{0}]", vertex_only, units},
       {".texgen[?].eye.r", "gl_EyePlaneR[{0}]", vertex_only, units},
       {".texgen[?].eye.q", "gl_EyePlaneQ[{0}]", vertex_only, units},
       {".texgen[?].object.s", "gl_ObjectPlaneS[{0}]", vertex_only, units},
       {".texgen[?].object.t", "gl_ObjectPlaneT[{0}]", vertex_only, units},
       {".texgen[?].object.r", "gl_ObjectPlaneR[{0}]", vertex_only, units},
       {".texgen[?].object.q", "gl_ObjectPlaneQ[{0}]", vertex_only, units},
       {".clip[].plane", "gl_ClipPlane[{0}]", vertex_only, resources_.clip_planes},
       {".point.size", "vec4(gl_Point.size, gl_Point.sizeMin, gl_Point.sizeMax, gl_Point.fadeThresholdSize)",
        vertex_only},
       {".point.attenuation",
        "vec4(gl_Point.distanceConstantAttenuation, gl_Point.distanceLinearAttenuation, "
        "gl_Point.distanceQuadraticAttenuation, 1)",
        vertex_only},
       {".texenv[?].color", "gl_TextureEnvColor[{0}]", fragment_only, units},
       {".depth.range", "vec4(gl_DepthRange.near, gl_DepthRange.far, gl_DepthRange.diff, 1)", fragment_only}},
      "state");
  return {Parameter::state, found.glsl};
}

// GLSL gives a matrix's columns, so its rows are those of the transpose.
std::vector<Parameter> BindingReader::read_matrix_rows(bool for_array) {
  const auto [row, index, name] = match({{".modelview[?]", "gl_ModelViewMatrix", both, 1},
                                         {".projection", "gl_ProjectionMatrix"},
                                         {".mvp", "gl_ModelViewProjectionMatrix"},
                                         {".texture[?]", "gl_TextureMatrix", both, resources_.texture_units},
                                         {".program[]", matrix_uniform, both, program_matrices}},
                                        "matrix");
  const char* form = tokens_.accept_member("inverse")     ? "InverseTranspose"
                     : tokens_.accept_member("transpose") ? ""
                     : tokens_.accept_member("invtrans")  ? "Inverse"
                                                          : "Transpose";
  const std::string matrix = name + form + (row.indices > 1 ? fmt::format("[{}]", index) : "");
  const bool has_rows = tokens_.accept_member("row");
  if (!has_rows && !for_array) tokens_.fail_to_find("'.row', since only an array can hold a whole matrix");
  const auto [first, last] = has_rows ? read_range(4, for_array) : std::pair(0, 3);
  std::vector<Parameter> rows;
  rows.reserve(4);
  for (int i = first; i <= last; ++i) rows.push_back({Parameter::state, fmt::format("{}[{}]", matrix, i)});
  return rows;
}

std::vector<Parameter> BindingReader::read_program_parameters(bool for_array) {
  const bool is_env = tokens_.accept_member("env");
  if (!is_env && !tokens_.accept_member("local")) tokens_.fail_to_find("'.env' or '.local'");
  const auto [first, last] = read_range(is_env ? env_parameters : local_parameters, for_array);
  const std::string array = is_env ? env_uniform(stage_) : local_uniform(stage_);
  std::vector<Parameter> parameters;
  parameters.reserve(last - first + 1);
  for (int i = first; i <= last; ++i)
    parameters.push_back({is_env ? Parameter::env : Parameter::local, fmt::format("{}[{}]", array, i), i});
  return parameters;
}

std::pair<int, int> BindingReader::read_range(int limit, bool for_array) {
  tokens_.expect("[");
  const Token start = tokens_.peek();
  const int first = tokens_.take_integer(limit, "index");
  const int last = for_array && tokens_.accept("..") ? tokens_.take_integer(limit, "index") : first;
  if (last < first) start.fail("the range from {} to {} runs backwards", first, last);
  tokens_.expect("]");
  return {first, last};
}

}  // namespace telegl::glsl::assembly
