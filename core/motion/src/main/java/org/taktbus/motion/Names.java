package org.taktbus.motion;

import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.Printable;

/** The rule for what users call their axes, groups, cams and units. */
final class Names {
    private static final int LONGEST = 64;

    private Names() {}

    static String check(String what, String name) {
        if (name.isBlank() || name.length() > LONGEST || !Printable.line(name).equals(name)) {
            throw new ConfigurationException("the name of " + what + " must have 1 to " + LONGEST
                    + " printable characters, not '" + Printable.line(name) + "'");
        }
        return name;
    }
}
