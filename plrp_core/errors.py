"""The failures a user can meet. Each message is plain text, fit to show as it is."""


class PlrpError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(PlrpError, ValueError):
    """A file, setting or argument is wrong; the message names the cause and the place."""


class NoPlanError(PlrpError):
    """The input is well formed, but there is no plan to give."""


class ImpossibleError(NoPlanError):
    """No plan can exist, however long the search."""


class NoPlanFoundError(NoPlanError):
    """A plan may exist, but the search ended before it found one."""
