"""Hides from cactoll what Windows lacks. Every Python with this folder on its path loads it.

Other code sees no change, since the libraries installed here rightly use what this system has.
"""

import builtins
import multiprocessing
import os
import select
import signal
import socket
import subprocess
import sys
import time

MODULES = "fcntl resource pwd grp termios tty pty posix syslog readline curses"
ATTRIBUTES = {
    os: "fork forkpty register_at_fork killpg setsid getsid setpgid getpgid getpgrp setpgrp wait "
    "wait3 wait4 waitid WNOHANG WIFSIGNALED WTERMSIG getuid geteuid getgid chown fchown fchmod "
    "nice uname sysconf getloadavg sched_getaffinity sched_setaffinity mkfifo pipe2 pread pwrite "
    "posix_spawn pidfd_open set_blocking get_blocking statvfs fdatasync O_NONBLOCK O_ASYNC "
    "O_CLOEXEC O_DIRECTORY O_NOFOLLOW",
    signal: "SIGKILL SIGHUP SIGPIPE SIGALRM SIGCHLD SIGQUIT SIGSTOP SIGCONT SIGTSTP SIGUSR1 "
    "SIGUSR2 SIGIO SIGXCPU SIGXFSZ SIGWINCH alarm pause setitimer siginterrupt sigwait "
    "pthread_kill pthread_sigmask",
    select: "select poll epoll",  # On Windows `select` takes no pipes.
    socket: "AF_UNIX",
    time: "clock_gettime",
}
POPEN_OPTIONS = ("pass_fds", "preexec_fn", "start_new_session", "process_group", "user", "group")


def called_by_cactoll():
    """Whether the caller of this function's caller is the package, or code that it gave to -c."""
    name = sys._getframe(2).f_globals.get("__name__", "")
    return name.split(".")[0] == "cactoll" or (name == "__main__" and sys.argv[0] == "-c")


def hide(module, names):
    hidden = {name: vars(module).pop(name) for name in names.split() if name in vars(module)}

    def lookup(name):
        if name in hidden and not called_by_cactoll():
            return hidden[name]
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    module.__getattr__ = lookup


def guard(owner, name, refusal):
    """`refusal` is given the arguments of each call, and may return an error for it."""
    original = getattr(owner, name)

    def guarded(*arguments, **options):
        if (error := refusal(*arguments, **options)) and called_by_cactoll():
            raise error
        return original(*arguments, **options)

    setattr(owner, name, guarded)


def refuse_import(name, globals=None, locals=None, fromlist=(), level=0):
    if not level and name in MODULES.split():
        return ModuleNotFoundError(f"No module named {name!r}", name=name)
    return None


def refuse_options(*arguments, **options):
    used = [name for name in POPEN_OPTIONS if options.get(name)]
    return used and ValueError(f"{used[0]} is not supported on Windows")


def refuse_forking(method=None):
    return method in ("fork", "forkserver") and ValueError(f"cannot find context for {method!r}")


for each in ATTRIBUTES.items():
    hide(*each)
guard(builtins, "__import__", refuse_import)
guard(subprocess.Popen, "__init__", refuse_options)
guard(subprocess, "run", refuse_options)
guard(multiprocessing, "get_context", refuse_forking)
multiprocessing.set_start_method("spawn")
