"""Peers whose dependencies clash with ours. Each has an environment of its own, inside ours."""

import json
import subprocess
import sys
from pathlib import Path

PEERS = {"with_pyntm": "pyNTM==5.0.0", "with_netgraph": "ngraph==0.24.1"}


def ask(peer, question):
    """What the script `peer` answers. Both go as JSON."""
    home = Path(sys.prefix) / "peers" / peer
    python, ready = home / "bin" / "python", home / PEERS[peer]
    if not ready.exists():
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", PEERS[peer]], check=True)
        ready.touch()
    script = Path(__file__).with_name(f"{peer}.py")
    done = subprocess.run(
        [python, "-I", script],
        input=json.dumps(question),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(done.stdout.splitlines()[-1])
