package org.taktbus.cli.doctor;

import org.taktbus.linux.host.Finding;

/**
 * One line of the doctor's report.
 *
 * @param required whether the network would refuse to start without it; if not, it only costs timing
 */
record Check(String name, boolean required, Finding finding) {
    static Check required(String name, Finding finding) {
        return new Check(name, true, finding);
    }

    static Check advised(String name, Finding finding) {
        return new Check(name, false, finding);
    }

    boolean blocks() {
        return required && !finding.ok();
    }
}
