class HufflaneError(Exception):
    """Compressed data is damaged, is not ours, or holds more than the caller allows.

    `cause` says what is wrong, and `status` is the same as a number that never changes (hfl_status in C).
    `offset` is where the damaged record starts in the compressed data, or where that data was cut short.
    """

    __module__ = "hufflane"

    def __init__(self, cause: str, offset: int, status: int) -> None:
        super().__init__(cause, offset, status)
        self.cause = cause
        self.offset = offset
        self.status = status

    def __str__(self) -> str:
        return f"{self.cause} (at byte {self.offset})"
