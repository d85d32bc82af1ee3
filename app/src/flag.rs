//! What may have spoilt a trial.

crate::words!(
    /// The order gives the stored bits, so only add at the end.
    Flag {
        Hidden = "hidden",
        Fullscreen = "fullscreen",
        Resized = "resized",
        DroppedFrames = "dropped_frames",
        Repeated = "repeated",
        Timeout = "timeout",
        Exposure = "exposure",
        Zoom = "zoom",
    }
);

impl Flag {
    pub fn bit(self) -> u32 {
        1 << self as u32
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Hidden => "The tab was hidden or lost focus while the stimulus was shown",
            Self::Fullscreen => "The study asks for fullscreen, and the page was not in it throughout",
            Self::Resized => "The window was resized or zoomed, or was too small for the whole stimulus",
            Self::DroppedFrames => "The browser dropped frames while the stimulus was shown",
            Self::Repeated => "The stimulus had been shown before, for instance ahead of a reload",
            Self::Timeout => "The time limit passed without an answer",
            Self::Exposure => {
                "The stimulus was not shown for the number of frames that is nearest to its exposure, or could not be shown"
            }
            Self::Zoom => "The stimulus has a physical size, and zoom or screen were not those of the calibration",
        }
    }
}
