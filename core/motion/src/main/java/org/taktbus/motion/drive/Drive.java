package org.taktbus.motion.drive;

/** One drive in one run. Each cycle calls {@link #read} and later {@link #write}, on the cycle thread. */
public interface Drive {
    /** Decodes this cycle's inputs. */
    void read(Feedback feedback);

    /** Encodes the demand, taking the next step of the drive's state machine towards it. */
    void write(Demand demand);
}
