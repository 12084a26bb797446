import { job } from '../../job.js';

export const dynamic = 'force-static';

export const GET = async () => Response.json(await job());
