import { testCases } from './support/suite.js';

testCases({ 'flintframe.codegen.enabled': 'false' });
