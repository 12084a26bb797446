import { testCases } from './support/suite.js';

testCases({});
