'use client';
import { createElement, useEffect, useState } from 'react';
import { answers } from '../answers.js';

export default function Page() {
  const [text, setText] = useState();
  useEffect(
    () =>
      void answers()
        .then(({ values }) => JSON.stringify(values), String)
        .then(setText),
    [],
  );
  return text && createElement('output', null, text);
}
