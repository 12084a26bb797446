// Registering gives each function its name.
import './built-ins.js';

export * from './catalogue.js';
