"""Nothing in the installed packages needs POSIX. The source is searched, since the tests may never run on Windows."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOURCES = [path for name in ("femcore", "classical", "validation", "examples") for path in (ROOT / name).rglob("*.py")]

POSIX_MODULES = {"fcntl", "resource", "pwd", "grp", "termios", "tty", "pty", "posix", "curses", "readline", "syslog"}
POSIX_NAMES = re.compile(
    r"os\.(fork\w*|register_at_fork|uname|get[a-z]*[ug]id|[fl]?chown|fchmod|killpg|setsid|setpg\w+|sched_\w+|sysconf"
    r"|getloadavg|nice|mkfifo|statvfs|wait[34]?|pread|pwrite|symlink|rename|O_(NONBLOCK|NOFOLLOW|CLOEXEC|DIRECTORY))"
    r"|signal\.(SIG(?!INT$|TERM$|_)\w+|alarm|setitimer|pause|pthread_\w+)|socket\.(AF_UNIX|SO_REUSEPORT)"
    r"|select\.e?poll|np\.float128|time\.(tzset|clock_gettime)|tempfile\.NamedTemporaryFile|\w+\.add_signal_handler"
)
POSIX_TEXTS = re.compile(r"^/(tmp|dev|proc|usr|bin|etc|var)\b|^fork(server)?$|%-[dmHI]")
GUARDS = re.compile(r"sys\.platform|os\.name|hasattr\((os|signal|socket)")
WORTH_PARSING = re.compile(
    rf"(import|from) (os|signal|socket|select|time|tempfile|subprocess|io|{'|'.join(POSIX_MODULES)})\b"
    r"""|open\(|d_text\(|e_text\(|["']/|["']fork|%-|float128|signal|subprocess"""
)
TEXT_FILE_CALLS = {"open", "read_text", "write_text", "TextIOWrapper"}


def needs_posix(node):
    if isinstance(node, ast.Import):
        return any(alias.name in POSIX_MODULES for alias in node.names)
    if isinstance(node, ast.ImportFrom):
        return node.module in POSIX_MODULES or any(POSIX_NAMES.fullmatch(f"{node.module}.{a.name}") for a in node.names)
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        return POSIX_NAMES.fullmatch(f"{node.value.id}.{node.attr}")
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return POSIX_TEXTS.search(node.value)
    if isinstance(node, ast.keyword):
        return node.arg in ("preexec_fn", "pass_fds")
    return isinstance(node, ast.Call) and takes_the_default_encoding(node)


def takes_the_default_encoding(call):
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    keywords = {keyword.arg for keyword in call.keywords}
    if name not in TEXT_FILE_CALLS and not (name in ("run", "Popen") and "text" in keywords):
        return False
    text = ast.unparse(call)
    opens_no_file = text.startswith(("os.open", "webbrowser.open")) or re.search(r"document\.open\(\)$", text)
    return not (opens_no_file or "encoding" in keywords or re.search(r"'(utf-8|[rwxa]\+?b)'|binary_mode", text))


def findings(node):
    """Whatever needs POSIX, unless an `if` around it asks for the platform."""
    if isinstance(node, ast.If | ast.IfExp) and GUARDS.search(ast.unparse(node.test)):
        return
    if needs_posix(node):
        yield ast.unparse(node)
    for child in ast.iter_child_nodes(node):
        yield from findings(child)


def search(source):
    return list(findings(ast.parse(source))) if WORTH_PARSING.search(source) else []


def test_no_installed_source_needs_posix():
    assert [(path.name, line) for path in SOURCES for line in search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize(
    "line",
    [
        "import fcntl",
        "from os import fork",
        "signal.signal(signal.SIGALRM, stop)",
        "open(name).read()",
        "path.write_text(page)",
        "Path('/tmp/x')",
        "get_context('fork')",
        "subprocess.run(words, text=True)",
    ],
)
def test_the_search_finds_what_it_looks_for(line):
    assert search(line)
    assert not search(f"if sys.platform != 'win32':\n    {line}")


def test_every_file_can_have_its_name_on_windows():
    names = [path.relative_to(ROOT).as_posix().lower() for path in SOURCES]
    assert len(set(names)) == len(names)
    assert not [name for name in names if re.search(r'[<>:"|?*]|(^|/)(con|prn|aux|nul|com\d|lpt\d)[./]', name)]
