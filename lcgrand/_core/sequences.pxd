cdef object as_array(value)  # np.asarray
