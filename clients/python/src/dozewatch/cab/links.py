"""What a drive or a check runs on, wherever the samples are judged."""

import threading
from dataclasses import dataclass

from dozewatch.cab.acquisition import Acquisition
from dozewatch.cab.button import Button
from dozewatch.cab.detection import Detection
from dozewatch.cab.dialogue import Dialogue
from dozewatch.cab.speaker import Speaker
from dozewatch.cab.uplink import Uplink


@dataclass(frozen=True)
class Links:
    acquisition: Acquisition
    detection: Detection
    depot: Uplink | None
    """An uplink that the alarm does not depend on. Any other is part of `detection`."""
    dialogue: Dialogue | None
    """None if the driver is asked no questions."""
    speaker: Speaker
    button: Button
    stopping: threading.Event

    def trouble(self) -> str:
        """What keeps the driver from being watched."""
        return self.acquisition.trouble() or self.detection.trouble()
