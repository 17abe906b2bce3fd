import {useEffect, useLayoutEffect, useRef, useState} from 'preact/hooks';
import {asRefusal, call} from './service.js';
import {recover} from './state/pins.js';

/**
 * The answer to a call, asked again when its parameters change. An earlier answer stays in view meanwhile, and a late one is dropped.
 * @template T @param {string} name @param {object | undefined} params undefined asks nothing
 * @returns {{answer?: T, problem?: string, isCurrent: boolean}}
 */
export function useAnswer(name, params) {
  const key = JSON.stringify(params);
  const [last, setLast] = useState(/** @type {{key?: string, answer?: T, problem?: string}} */ ({}));
  useLayoutEffect(() => {
    if (!params) return undefined;
    const asking = new AbortController();
    call(name, params, {signal: asking.signal}).then(
      answer => setLast({key, answer}),
      failure => {
        const refusal = asRefusal(failure);
        if (refusal.kind === 'cancelled' || refusal.isOutage || (refusal.kind === 'results-gone' && recover())) return;
        setLast({key, problem: refusal.message});
      });
    return () => asking.abort();
  }, [name, key]);
  return {...last, isCurrent: last.key === key};
}

/** An element's width, in steps so that a resize asks for few drawings. @returns {[import('preact').RefObject<HTMLDivElement>, number]} */
export function useWidth(step = 20) {
  const ref = useRef(/** @type {HTMLDivElement | null} */ (null));
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const measure = () => setWidth(step * Math.floor((ref.current?.clientWidth ?? 0) / step));
    const observer = new ResizeObserver(measure);
    if (ref.current) observer.observe(ref.current);
    measure();
    return () => observer.disconnect();
  }, [step]);
  return [ref, width];
}

/** @template {keyof WindowEventMap} K @param {K} type @param {(event: WindowEventMap[K]) => void} listener the same in every render */
export function useWindowEvent(type, listener) {
  useEffect(() => {
    addEventListener(type, listener);
    return () => removeEventListener(type, listener);
  }, [type, listener]);
}
