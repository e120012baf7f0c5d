package org.taktbus.rapienet.model;

import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import org.taktbus.engine.ConfigurationException;

/**
 * The identity attributes that a device's maker sets (IEC 61158-5-21, 6.1.1.2). Their ranges are Takt's: 32 bits
 * without a sign, 16 for the device type, 64 octets of UTF-8, and a date up to 65,535 days after 1984-01-01.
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
    /** The most octets of a description, in UTF-8. */
    public static final int LONGEST_DESCRIPTION = 64;

    /** The first date, from which the standard's TimeOfDay counts. */
    public static final LocalDate FIRST_DATE = LocalDate.of(1984, 1, 1);

    private static final LocalDate LAST_DATE = FIRST_DATE.plusDays(0xFFFF);

    /** Checks the ranges. */
    public Identity {
        if ((vendorId | productCode | hardwareVersion | serialNumber | softwareVersion) >>> Integer.SIZE != 0
                || deviceType >>> Short.SIZE != 0) {
            throw new ConfigurationException(
                    "an identity's numbers are from 0 to 0xFFFFFFFF, its device type to 0xFFFF");
        }
        if (description.getBytes(StandardCharsets.UTF_8).length > LONGEST_DESCRIPTION
                || description.chars().anyMatch(Character::isISOControl)) {
            throw new ConfigurationException("a description has at most 64 octets in UTF-8, and no control characters");
        }
        if (softwareDate.isBefore(FIRST_DATE) || softwareDate.isAfter(LAST_DATE)) {
            throw new ConfigurationException(
                    "a software date is from " + FIRST_DATE + " to " + LAST_DATE + ", not " + softwareDate);
        }
    }

    /** The two numbers that a controller checks, and nothing else. */
    public static Identity of(long vendorId, long productCode) {
        return new Identity(vendorId, productCode, 0, "", 0, 0, 0, FIRST_DATE);
    }
}
