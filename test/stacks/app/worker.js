import { answers } from './answers.js';

export default { test: async () => console.log(JSON.stringify((await answers()).values)) };
