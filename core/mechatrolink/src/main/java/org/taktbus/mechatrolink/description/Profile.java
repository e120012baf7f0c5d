package org.taktbus.mechatrolink.description;

/** The device profiles (Annex A) that Takt tells apart. */
public enum Profile {
    /** The standard servo. */
    SERVO,
    /** Inputs and outputs in DATA_RWA. */
    IO,
    /** Any other: the application writes and reads the PDUs. */
    RAW
}
