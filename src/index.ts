export { DataError, UsageError } from './code/errors.js';
