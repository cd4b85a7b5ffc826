/**
 * Runs a planned suite under JUnit Jupiter, as one dynamic test for each test case. Return
 * {@link org.djplus.junit.PlannedTests} from a {@code @TestFactory} method.
 */
package org.djplus.junit;
