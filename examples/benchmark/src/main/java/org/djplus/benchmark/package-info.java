/** Measures what each generator's suites cost to execute, and which seeded faults they catch. */
package org.djplus.benchmark;
