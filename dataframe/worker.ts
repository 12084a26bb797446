// The program of a worker thread.
import '../functions/built-ins.js';
import '../lib/engine.js';
import { scanWork } from '../lib/execute/execute.js';
import { surveyWork } from '../lib/formats/csv/pieces.js';
import { jsonSurveyWork } from '../lib/formats/json/survey.js';
import { serve } from '../lib/threads/share.js';

serve([scanWork, surveyWork, jsonSurveyWork]);
