/**
 * Runs a walk in a browser. Extend {@link org.djplus.selenium.BrowserContext}, and each test case gets a fresh one,
 * opened as {@link org.djplus.selenium.Browsers} reads the settings.
 */
package org.djplus.selenium;
