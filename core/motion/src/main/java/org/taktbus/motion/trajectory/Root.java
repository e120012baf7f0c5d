package org.taktbus.motion.trajectory;

/**
 * Narrows a bracket around a zero: inverse quadratic interpolation where the three latest points allow it, and halving
 * otherwise (Chandrupatla's rule). The caller evaluates the function, so that nothing is allocated.
 */
final class Root {
    private static final int MOST_STEPS = 200;

    private double latest;
    private double latestValue;
    private double opposite;
    private double oppositeValue;
    private double share;
    private double tolerance;
    private int steps;

    /** The two values must differ in sign. */
    void bracket(double low, double lowValue, double high, double highValue, double valueTolerance) {
        latest = low;
        latestValue = lowValue;
        opposite = high;
        oppositeValue = highValue;
        tolerance = valueTolerance;
        share = 0.5;
        steps = 0;
    }

    boolean isOpen() {
        return steps < MOST_STEPS
                && Math.min(Math.abs(latestValue), Math.abs(oppositeValue)) > tolerance
                && Math.abs(opposite - latest) > 2 * Math.ulp(latest);
    }

    double guess() {
        return latest + share * (opposite - latest);
    }

    /** Takes the function's value at {@link #guess}. */
    void narrow(double value) {
        double x = guess();
        double dropped = latest;
        double droppedValue = latestValue;
        if ((value < 0) != (latestValue < 0)) {
            dropped = opposite;
            droppedValue = oppositeValue;
            opposite = latest;
            oppositeValue = latestValue;
        }
        latest = x;
        latestValue = value;
        steps++;
        double xi = (x - opposite) / (dropped - opposite);
        double phi = (value - oppositeValue) / (droppedValue - oppositeValue);
        share = 0.5;
        if (phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi) {
            double least = Math.min(0.5, Math.ulp(x) / Math.abs(opposite - x));
            double interpolated = value / (oppositeValue - value) * droppedValue / (oppositeValue - droppedValue)
                    + (dropped - x)
                            / (opposite - x)
                            * value
                            / (droppedValue - value)
                            * oppositeValue
                            / (droppedValue - oppositeValue);
            share = Math.max(least, Math.min(1 - least, interpolated));
        }
    }

    double best() {
        return Math.abs(latestValue) < Math.abs(oppositeValue) ? latest : opposite;
    }
}
