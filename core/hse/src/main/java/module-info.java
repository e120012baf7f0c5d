import org.jspecify.annotations.NullMarked;

/** IEC 61158 Type 5 (FOUNDATION Fieldbus HSE): a host and devices, on UDP and TCP sockets. */
@NullMarked
module org.taktbus.hse {
    requires transitive org.taktbus.engine;

    exports org.taktbus.hse;
    exports org.taktbus.hse.service;
    exports org.taktbus.hse.analysis to
            org.taktbus.cli;
    exports org.taktbus.hse.role to
            org.taktbus.cli;

    provides org.taktbus.engine.config.ProtocolFiles with
            org.taktbus.hse.files.HseFiles;
}
