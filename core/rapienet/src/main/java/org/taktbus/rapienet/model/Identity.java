package org.taktbus.rapienet.model;

import java.time.LocalDate;
import org.taktbus.engine.ConfigurationException;

/**
 * The identity attributes that a device's maker sets (IEC 61158-5-21, 6.1.1.2). Their ranges are Takt's: 32 bits
 * without a sign, 16 for the device type, 64 printable ASCII characters, and a date from 1984 to 2162.
 */
public record Identity(
        long vendorId,
        long productCode,
        int deviceType,
        String description,
        long hardwareVersion,
        long serialNumber,
        long softwareVersion,
        LocalDate softwareDate) {
    /** The most characters of a description. */
    public static final int LONGEST_DESCRIPTION = 64;

    /** The first date, from which the standard's TimeOfDay counts. */
    public static final LocalDate FIRST_DATE = LocalDate.of(1984, 1, 1);

    private static final int LAST_YEAR = 2162;

    /** Checks the ranges. */
    public Identity {
        if ((vendorId | productCode | hardwareVersion | serialNumber | softwareVersion) >>> Integer.SIZE != 0
                || deviceType >>> Short.SIZE != 0) {
            throw new ConfigurationException(
                    "an identity's numbers are from 0 to 0xFFFFFFFF, its device type to 0xFFFF");
        }
        if (description.length() > LONGEST_DESCRIPTION || description.chars().anyMatch(c -> c < ' ' || c > '~')) {
            throw new ConfigurationException("a description has at most 64 printable ASCII characters");
        }
        if (softwareDate.isBefore(FIRST_DATE) || softwareDate.getYear() > LAST_YEAR) {
            throw new ConfigurationException("a software date is from 1984 to 2162, not " + softwareDate);
        }
    }

    /** The two numbers that a controller checks, and nothing else. */
    public static Identity of(long vendorId, long productCode) {
        return new Identity(vendorId, productCode, 0, "", 0, 0, 0, FIRST_DATE);
    }
}
