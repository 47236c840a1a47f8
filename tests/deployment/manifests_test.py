"""The Kubernetes manifests, the Compose file and the unit agree with the server. Usage: manifests_test.py BUILD"""

import re
import shlex
import subprocess
import unittest

import yaml

from fleet import BUILD, PATIENCE, ROOT, FleetCase, eventually, run

DEPLOY = ROOT / "deploy"


def load(name):
    return yaml.safe_load((DEPLOY / name).read_text())


class Manifests(FleetCase):
    def setUp(self):
        super().setUp()
        self.template = load("kubernetes/server/deployment.yaml")["spec"]["template"]
        self.container = self.template["spec"]["containers"][0]
        self.variables = {each["name"]: each["value"] for each in self.container["env"]}
        self.help = run(BUILD / "bin/telegl-server", "--help").stdout

    def test_every_variable_is_one_that_the_server_reads(self):
        defaults = (DEPLOY / "debian/telegl-server.default").read_text()
        named = {*self.variables, *re.findall(r"TELEGL_\w+", defaults)}
        self.assertLessEqual(named, set(re.findall(r"TELEGL_\w+", self.help)))

    def test_ports_and_selectors_match(self):
        ports = {port["name"]: port["containerPort"] for port in self.container["ports"]}
        for name, variable in (("grpc", "LISTEN"), ("admin", "ADMIN_LISTEN"), ("health", "HEALTH_LISTEN")):
            self.assertEqual(self.variables[f"TELEGL_{variable}"], f"0.0.0.0:{ports[name]}")
        for probe in ("livenessProbe", "readinessProbe"):
            self.assertEqual(self.container[probe]["grpc"]["port"], ports["health"])
        labels = self.template["metadata"]["labels"]
        self.assertEqual(load("kubernetes/server/service.yaml")["spec"]["selector"], labels)
        self.assertEqual(load("kubernetes/server/disruption-budget.yaml")["spec"]["selector"]["matchLabels"], labels)

    def test_a_server_is_given_longer_than_it_takes_to_drain(self):
        self.assertGreater(self.template["spec"]["terminationGracePeriodSeconds"], int(self.variables["TELEGL_DRAIN"]))
        unit = (DEPLOY / "systemd/telegl-server.service").read_text()
        self.assertGreater(int(re.findall(r"TimeoutStopSec=(\d+)", unit)[0]),
                           int(re.findall(r"--drain .*=(\d+)", self.help)[0]))

    def test_the_images_have_this_version(self):
        version = run(BUILD / "bin/telegl", "--version").stdout.split()[1]
        for folder in ("server", "render-job"):
            self.assertEqual(load(f"kubernetes/{folder}/kustomization.yaml")["images"][0]["newTag"], version)

    def test_compose_builds_stages_that_exist(self):
        stages = re.findall(r"(?m)^FROM .* AS (\w+)", (DEPLOY / "container/Dockerfile").read_text())
        for service in load("container/compose.yaml")["services"].values():
            self.assertIn(service["build"]["target"], stages)

    def last_pod(self, *options):
        job = load("kubernetes/render-job/job.yaml")["spec"]
        *shell, script = job["template"]["spec"]["containers"][0]["args"]
        script = script.replace("/usr/libexec/telegl", str(BUILD / "bin")).replace("/frames", f"{self.folder}/frames")
        return self.spawn([BUILD / "bin/telegl", "run", *options, "--", *shell, script],
                          {"JOB_COMPLETION_INDEX": str(job["completions"] - 1)},
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)

    def test_the_jobs_last_pod_waits_for_its_server_and_renders_the_last_frames(self):
        address = f"unix:{self.folder}/socket"
        pod = self.last_pod("--server", address)
        self.assertTrue(any("run it again" in line for line in pod.stderr))
        self.add_server(listen=address)
        self.assertEqual(pod.wait(PATIENCE), 0)
        self.assertEqual(sorted(self.frames()), [f"frame-{frame:05}.png" for frame in range(275, 300)])

    def test_a_pod_fails_for_any_other_cause(self):
        self.file("frames", "a file in the folder's place")
        self.assertEqual(self.last_pod().wait(PATIENCE), 1)

    def test_the_unit_reloads_the_server_with_nothing_but_the_shell(self):
        unit = (DEPLOY / "systemd/telegl-server.service").read_text()
        command = shlex.split(re.findall(r"(?m)^ExecReload=(.*)", unit)[0].replace("$$", "$"))
        self.assertEqual(command[0], "/bin/sh")
        server = self.add_server()
        run(*command, MAINPID=server.process.pid, PATH=self.folder).check_returncode()
        eventually(lambda: server.events("reloaded"))

    def test_the_images_health_check_asks_the_admin_port(self):
        server = self.add_server()
        self.assertEqual(run(DEPLOY / "container/is-healthy", TELEGL_ADMIN_LISTEN=server.admin).returncode, 0)
        server.process.kill()
        server.process.wait()
        self.assertEqual(run(DEPLOY / "container/is-healthy", TELEGL_ADMIN_LISTEN=server.admin).returncode, 1)


unittest.main()
