/** An order that is placed, paid and shipped or cancelled, as a system to test. */
package org.djplus.example;
