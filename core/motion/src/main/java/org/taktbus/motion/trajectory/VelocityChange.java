package org.taktbus.motion.trajectory;

/** The quickest change of velocity that ends without acceleration: jerk towards a peak, hold it, jerk back to zero. */
final class VelocityChange {
    private double sign;
    private double jerk;
    private double initial;
    private double peak;
    private double rise;
    private double hold;
    private double fall;

    /**
     * Shapes it.
     *
     * @param acceleration at the start, within the bounds
     * @param gain the final velocity less the {@link State#settledVelocity}; as a difference it keeps its digits
     */
    VelocityChange shape(double acceleration, double gain, Bounds bounds) {
        sign = Math.copySign(1, gain == 0 ? acceleration : gain);
        jerk = bounds.jerk;
        initial = sign * acceleration;
        double limit = Math.max(bounds.acceleration, initial);
        double head = Math.max(initial, 0);
        double wanted = jerk * Math.abs(gain);
        double surplus = wanted - (limit - head) * (limit + head);
        if (surplus > 0) {
            peak = limit;
            hold = surplus / (jerk * limit);
            rise = (peak - initial) / jerk;
        } else {
            peak = Math.sqrt(wanted + head * head);
            hold = 0;
            rise = initial > 0 ? Math.abs(gain) / (peak + initial) : (peak - initial) / jerk;
        }
        fall = peak / jerk;
        return this;
    }

    double peak() {
        return peak;
    }

    double duration() {
        return rise + hold + fall;
    }

    double distance(double velocity) {
        double risen = rise * (initial + peak) / 2;
        double held = risen + hold * peak;
        return velocity * duration()
                + sign
                        * (rise * rise * (initial / 3 + peak / 6)
                                + hold * (risen + held) / 2
                                + fall * (held + peak * fall / 3));
    }

    void appendTo(Profile profile) {
        appendUntilFall(profile, Double.POSITIVE_INFINITY);
        profile.append(-sign * jerk, fall, 0);
    }

    /** Appends the rise and the hold, but ends once the velocity has changed by an amount in this direction. */
    void appendUntilFall(Profile profile, double change) {
        double risen = rise * (initial + peak) / 2;
        if (change < risen) {
            double reached = Math.sqrt(Math.max(0, initial * initial + 2 * jerk * change));
            profile.append(sign * jerk, (reached - initial) / jerk, sign * reached);
        } else {
            profile.append(sign * jerk, rise, sign * peak);
            profile.append(0, Math.min(hold, (change - risen) / peak), sign * peak);
        }
    }
}
