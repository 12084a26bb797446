import { job } from './job.js';

job().then((result) => console.log(JSON.stringify(result)));
