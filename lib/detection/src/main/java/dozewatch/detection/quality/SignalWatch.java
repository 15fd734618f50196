package dozewatch.detection.quality;

import dozewatch.detection.Stored;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Quality;

/** Whether a session's two channels can be believed. */
public final class SignalWatch {
  private final ChannelWatch veog = new ChannelWatch();
  private final ChannelWatch eeg = new ChannelWatch();
  private final PairWatch pair = new PairWatch();
  private final SetupWatch setup = new SetupWatch();

  public void add(Hop hop) {
    if (hop.veog().quality() == Quality.GOOD && hop.eeg().quality() == Quality.GOOD) {
      pair.add(hop, veog.isClean());
    }
    veog.add(hop.veog(), pair.isBridged());
    eeg.add(hop.eeg(), pair.isBridged());
    if (hop.eeg().quality() == Quality.GOOD || hop.eeg().quality() == Quality.NOISY) {
      setup.addLevel(hop.eeg().bands());
    }
    if (hop.veog().quality() == Quality.GOOD) {
      setup.addMove(hop.veog());
    }
    if (veog.isClean()) {
      setup.addPulses(hop);
    }
  }

  public ChannelWatch veog() {
    return veog;
  }

  public ChannelWatch eeg() {
    return eeg;
  }

  public boolean isTrusted() {
    return veog.isTrusted() && eeg.isTrusted();
  }

  public boolean isLost() {
    return veog.isLost() || eeg.isLost();
  }

  /** How many hops ago the present trouble began. */
  public int troubleAge() {
    return Math.max(veog.troubleAge(), eeg.troubleAge());
  }

  /** How many hops ago either channel last had a faulty one. */
  public int goodAge() {
    return Math.min(veog.goodAge(), eeg.goodAge());
  }

  public boolean looksInverted() {
    return setup.looksInverted();
  }

  public boolean unitLooksWrong() {
    return setup.unitLooksWrong() || pair.isTooFaint();
  }

  public void store(Stored stored) {
    veog.store(stored);
    eeg.store(stored);
    setup.store(stored);
    if (stored.has(6)) {
      pair.store(stored);
    }
  }
}
